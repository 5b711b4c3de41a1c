"""Takes records from the inputs through dialects and mapping to a command's work, batch by batch."""
