"""The compact arrays that searches read and write, and the settings of each method."""
