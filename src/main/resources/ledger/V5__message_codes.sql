-- The codes and arguments of those parts of a message that a page words otherwise, as JSON. Null if it has none.
ALTER TABLE document ADD COLUMN message_codes TEXT;
ALTER TABLE history ADD COLUMN message_codes TEXT;
ALTER TABLE account ADD COLUMN reason_codes TEXT;
ALTER TABLE account ADD COLUMN held_by_codes TEXT;
