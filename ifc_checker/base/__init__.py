"""What every layer shares: errors, bilingual text, unknown values, traces, files and worker processes."""
