"""The model of Kim, Eom and Kim (2020): the fewest stations that serve a share of vehicles, and where."""
