"""The investment model: what a budget should buy on top of the stations that stand."""
