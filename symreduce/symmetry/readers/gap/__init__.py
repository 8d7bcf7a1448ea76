"""What GAP prints, and copies of its terminal."""
