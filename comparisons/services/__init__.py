"""Every change to a comparison."""
