"""Making the course: exercise variants, the site, and a learner's folder."""
