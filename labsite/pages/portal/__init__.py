"""The customer's side of the lab: their overview, and the e-mail that lets them in."""
