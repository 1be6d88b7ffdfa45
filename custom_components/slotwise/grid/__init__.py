"""What all loads share: the meter, the limits, the peak tariff and the surplus."""
