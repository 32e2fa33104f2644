"""Exams on paper: from homework templates to a PDF and a worked key for each version."""
