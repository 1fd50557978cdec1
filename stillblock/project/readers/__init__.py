"""From the checked tables of a project file to the models, the limits and the grid."""
