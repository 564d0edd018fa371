import pytest

from tests.ui.pages import html, labelled, run_link

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("network", "name"), [("general", "최대 허용 이동시간"), ("bus", "최대 허용 이동거리")]
)
def test_the_korean_backstop_is_named_for_its_unit(service, network, name):
    page = run_link("costs", lang="ko", network=network)
    assert labelled(page.slider, "최대 허용").label.startswith(f"{name}(S")
    assert f"{name} " in html(page)
