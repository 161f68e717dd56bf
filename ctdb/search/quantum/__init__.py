"""The methods that search for qubit stabilizer codes."""
