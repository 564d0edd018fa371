"""Korea's expressways by direction: their course, the stops on each side, and the network that they form."""
