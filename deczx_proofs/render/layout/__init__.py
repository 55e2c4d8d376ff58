"""Gives scenes positions and curves. Lengths are in TikZiT's unit, half a centimetre, and y points up."""
