"""Whether a vehicle can make a trip: the gaps along each carriageway, and flow refueling on a network."""
