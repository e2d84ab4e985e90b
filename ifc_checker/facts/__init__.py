"""The vocabulary of rules: every named quantity, with its subject, unit and meaning."""
