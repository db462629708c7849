"""What follows from the chain across many certificates: impact, history and reminders."""
