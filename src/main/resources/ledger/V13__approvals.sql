-- Set when a batch is approved, for its valid documents that had been withdrawn or had failed by then, so that no approver saw them.
ALTER TABLE document ADD COLUMN missed_approval INTEGER NOT NULL DEFAULT 0;
UPDATE document SET missed_approval = 1
WHERE batch_id IN (SELECT id FROM batch WHERE approved_at IS NOT NULL) AND state = 'withdrawn'
  AND NOT EXISTS (SELECT 1 FROM history h, batch b WHERE h.document_id = document.id AND b.id = document.batch_id AND h.started_at > b.approved_at);

-- The reasons for approval that do not follow from the batch's present amounts, and whether its submitter was only a clerk.
ALTER TABLE batch ADD COLUMN lasting_reasons TEXT;
ALTER TABLE batch ADD COLUMN by_clerk INTEGER NOT NULL DEFAULT 0;
UPDATE batch SET by_clerk = 1 WHERE approval_reason LIKE '%, which needs an approver%';
CREATE INDEX batch_approval ON batch (id) WHERE approval_reason IS NOT NULL;
