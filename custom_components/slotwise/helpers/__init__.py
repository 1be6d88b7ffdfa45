"""Time, states, storage, texts and repair issues."""
