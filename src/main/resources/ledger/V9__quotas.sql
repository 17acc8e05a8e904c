-- For requests-per-day: the day in the account's zone, as yyyy-MM-dd, and how many requests it has had.
ALTER TABLE account ADD COLUMN quota_day TEXT;
ALTER TABLE account ADD COLUMN quota_used BIGINT NOT NULL DEFAULT 0;

-- When the last sync that was answered in full began. The next may ask only for what has changed since.
ALTER TABLE account ADD COLUMN changes_seen_at BIGINT;
