-- Where the providers and the ledger differed when each was last compared. A finding stays until a whole comparison no longer has it.
CREATE TABLE finding (
    account TEXT NOT NULL,
    operation TEXT NOT NULL,
    kind TEXT NOT NULL,
    -- Empty for a remark on the account, such as that it did not answer.
    provider_id TEXT NOT NULL,
    document_id BIGINT,
    reference TEXT NOT NULL,
    -- Only for a record that was not sent from here, and only until that is acknowledged.
    customer TEXT NOT NULL,
    total TEXT NOT NULL,
    provider_total TEXT NOT NULL,
    currency TEXT NOT NULL,
    message TEXT NOT NULL,
    seen_at BIGINT NOT NULL,
    acknowledged_by TEXT,
    PRIMARY KEY (account, operation, kind, provider_id)
);
CREATE INDEX finding_open ON finding (kind, account) WHERE acknowledged_by IS NULL;

INSERT INTO finding (account, operation, kind, provider_id, reference, customer, total, provider_total, currency, message, seen_at)
SELECT name, '', 'not_checked', '', '', '', '', '', '', 'there has been no sync since the upgrade', synced_at FROM account WHERE synced_at IS NOT NULL;
