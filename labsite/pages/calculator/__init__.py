"""The calculators: `metrology.compute` on typed figures. They store nothing."""
