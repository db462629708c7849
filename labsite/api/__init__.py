"""The REST door. Views here only parse, call services and selectors, and present."""
