"""Works out what the rules demand of a plan: where its openings go, and which beams and ties it needs."""
