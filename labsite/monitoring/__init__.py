"""What is wrong with the installation, by name: for the status page, for probes, and for the answers it spoils."""
