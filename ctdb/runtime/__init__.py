"""What every computation shares: results, limits on time and memory, and the pool of workers."""
