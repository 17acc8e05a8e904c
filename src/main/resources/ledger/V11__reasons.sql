-- What code decides by, in place of a message's words. Each column is filled once from the words that earlier releases wrote.

-- A code of the enum Reason. It goes with the message, and is null where the state says enough.
ALTER TABLE document ADD COLUMN reason TEXT;
-- The batch of the newer copy that replaced it, if that may be another customer's invoice.
ALTER TABLE document ADD COLUMN replaced_in BIGINT;

UPDATE document SET reason = CASE
    WHEN message LIKE 'looks like %' THEN 'look_alike'
    WHEN message LIKE 'delivered in %, and since %' THEN 'reversed'
    WHEN message LIKE 'delivered in %' THEN 'other_content'
    ELSE 'reference_taken' END
WHERE state = 'conflict';
UPDATE document SET reason = 'missing_value' WHERE state = 'invalid' AND message LIKE '%: is required for %';
UPDATE document SET reason = 'confirmed' WHERE state = 'delivered' AND message LIKE 'confirmed by %';
UPDATE document SET reason = 'replaced' WHERE state = 'withdrawn' AND message LIKE 'replaced by %';
UPDATE document SET replaced_in = (SELECT max(id) FROM batch WHERE document.message LIKE 'replaced by a newer copy in ' || batch.name || ',%')
WHERE reason = 'replaced' AND attention = 'open';

-- 1 while held_by gives a recovery as the cause of the pause.
ALTER TABLE account ADD COLUMN held_by_recovery INTEGER NOT NULL DEFAULT 0;
UPDATE account SET held_by_recovery = 1 WHERE held_by LIKE 'a recovery, which cannot tell what reached it %';
