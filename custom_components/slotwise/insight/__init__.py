"""What the plan means to a person: reasons, the recent past, savings and the card's data."""
