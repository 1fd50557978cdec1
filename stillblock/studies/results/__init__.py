"""What the jobs return. All of it is frozen, and none of it needs the search's libraries."""
