"""Finding the twins in the register, merging them, and removing records that nothing refers to."""
