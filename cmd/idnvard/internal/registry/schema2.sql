-- A review may be of variants that an update has added, and not of a create.
ALTER TABLE idnvard_reviews ADD COLUMN variants TEXT NOT NULL DEFAULT '[]'; -- JSON: names, with the statuses asked for
