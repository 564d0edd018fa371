"""Plans that stay close to a baseline, for a small allowance over the free plan."""
