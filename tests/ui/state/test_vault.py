import pandas as pd

from hrscore.core.dataset import Dataset
from hrscore.ui.state.vault import Belongings, Vault


def upload(kilobytes):
    return Belongings(Dataset({"demand": pd.DataFrame({"n": range(125 * kilobytes)})}, {}))


def test_belongings_open_only_to_their_token():
    vault, mine = Vault(), upload(1)
    vault.put("mine", mine)
    assert vault.get("mine") is mine
    assert not vault.get("yours")


def test_the_longest_idle_tab_makes_room():
    vault = Vault(max_bytes=25_000)
    vault.put("first", upload(10))
    vault.put("second", upload(10))
    vault.get("first")
    vault.put("third", upload(10))
    assert [bool(vault.get(tab)) for tab in ("first", "second", "third")] == [True, False, True]


def test_reloading_a_tab_takes_no_more_room():
    vault, mine = Vault(max_bytes=25_000), upload(10)
    vault.put("other", upload(10))
    for reload in range(5):
        vault.put(f"mine-{reload}", Belongings(mine.dataset))
    assert vault.get("other")


def test_idle_belongings_go():
    vault = Vault(max_idle_s=-1)
    vault.put("mine", upload(1))
    assert not vault.get("mine")
