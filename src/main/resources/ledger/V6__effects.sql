-- What each document does to money. Backfill dates the payments and voids of old rows.

ALTER TABLE document ADD COLUMN effect TEXT NOT NULL DEFAULT 'bill';
-- A credit note of a provider of one's own was in no sum before, and stays out of them.
UPDATE document SET effect = CASE
  WHEN operation = 'recurring.create' THEN 'schedule'
  WHEN operation LIKE '%.update' AND total_minor IS NOT NULL THEN 'reprice'
  WHEN operation = 'invoice.confirm_paid' THEN 'payment'
  WHEN substr(operation, 1, 8) IN ('customer', 'receipt.', 'tax_invo', 'template') THEN 'none'
  WHEN operation LIKE '%.void' OR operation LIKE '%.cancel' OR operation LIKE '%.delete' THEN 'void'
  ELSE 'none' END
WHERE operation NOT IN ('invoice.create', 'recurring.bill_now');

-- Decimals in the document's currency. All three are null while they follow from its total and its status.
ALTER TABLE document ADD COLUMN amount_paid TEXT;
ALTER TABLE document ADD COLUMN amount_credited TEXT;
ALTER TABLE document ADD COLUMN amount_due TEXT;

-- What it adds to receivables, which for a credit note is below zero. It is set with billing, which may now also be
-- draft, missing or applied.
ALTER TABLE document ADD COLUMN due_minor BIGINT;
UPDATE document SET billing = CASE
  WHEN provider_status = 'missing' THEN 'missing' WHEN lower(provider_status) = 'draft' THEN 'draft' ELSE 'paid' END
WHERE billing = 'open' AND (provider_status = 'missing' OR lower(provider_status) = 'draft' OR total_minor = 0);
UPDATE document SET due_minor = CASE billing WHEN 'open' THEN total_minor ELSE 0 END WHERE billing IS NOT NULL;

-- Each change of due_minor since the document was issued, under the day on which it happened.
CREATE TABLE due_change (
  document_id  BIGINT NOT NULL,
  changed_on   TEXT NOT NULL,
  change_minor BIGINT NOT NULL
);
CREATE INDEX due_change_document ON due_change (document_id);
CREATE INDEX due_change_day ON due_change (changed_on, document_id);

-- total_minor, paid_minor and due_minor are of bills. credit_minor and unapplied_minor are of credit notes.
ALTER TABLE tally ADD COLUMN credit_minor BIGINT NOT NULL DEFAULT 0;
ALTER TABLE receivable ADD COLUMN paid_minor BIGINT NOT NULL DEFAULT 0;
ALTER TABLE receivable ADD COLUMN due_minor BIGINT NOT NULL DEFAULT 0;
ALTER TABLE receivable ADD COLUMN credit_minor BIGINT NOT NULL DEFAULT 0;
ALTER TABLE receivable ADD COLUMN unapplied_minor BIGINT NOT NULL DEFAULT 0;
ALTER TABLE receivable_sum ADD COLUMN paid_minor BIGINT NOT NULL DEFAULT 0;
ALTER TABLE receivable_sum ADD COLUMN due_minor BIGINT NOT NULL DEFAULT 0;
ALTER TABLE receivable_sum ADD COLUMN credit_minor BIGINT NOT NULL DEFAULT 0;
ALTER TABLE receivable_sum ADD COLUMN unapplied_minor BIGINT NOT NULL DEFAULT 0;
DELETE FROM receivable;
INSERT INTO receivable (customer_key, account, currency, month, due_date, billing, customer, documents, total_minor, paid_minor, due_minor)
  SELECT customer_key, account, currency, COALESCE(substr(issue_date, 1, 7), ''), COALESCE(due_date, ''), billing,
    min(substr(COALESCE(customer, ''), 1, 200)), count(*), sum(total_minor),
    sum(CASE billing WHEN 'paid' THEN total_minor ELSE 0 END), sum(due_minor)
  FROM document WHERE billing IS NOT NULL GROUP BY 1, 2, 3, 4, 5, 6;
DELETE FROM receivable_sum;
INSERT INTO receivable_sum (account, currency, month, due_date, billing, documents, total_minor, paid_minor, due_minor)
  SELECT account, currency, month, due_date, billing, sum(documents), sum(total_minor), sum(paid_minor), sum(due_minor)
  FROM receivable GROUP BY 1, 2, 3, 4, 5;

-- 1 on a conflict that approval did not count. If one is to be sent after all, its batch needs approval for conflicts_reason.
ALTER TABLE document ADD COLUMN uncounted INTEGER NOT NULL DEFAULT 0;
ALTER TABLE batch ADD COLUMN conflicts_reason TEXT;

-- The document that a line is about. Its reference and customer are read from there, so that an erasure covers them.
ALTER TABLE act ADD COLUMN document_id BIGINT;
ALTER TABLE act ADD COLUMN total_minor BIGINT;
ALTER TABLE act ADD COLUMN currency TEXT;

-- When a sync last read the account's invoices, and what it found to agree.
ALTER TABLE account ADD COLUMN synced_at BIGINT;
ALTER TABLE account ADD COLUMN agreed TEXT;
