"""More than one day: the strip of dates, closing a day, open orders, drivers and the calendar."""
