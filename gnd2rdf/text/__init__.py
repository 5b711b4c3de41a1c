"""Text for people: safe on terminals, in XML and in spreadsheets, and in English or German."""
