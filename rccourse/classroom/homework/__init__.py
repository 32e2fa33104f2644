"""Assignments: from an instructor's template to students' notebooks, and back to a gradebook."""
