"""Pictures of groups, drawn with matplotlib."""
