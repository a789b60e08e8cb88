"""The Gantt chart, over the profile of each resource."""
