-- What must be kept and may not be read, such as an account's OAuth tokens. The key is never in the ledger.
CREATE TABLE secret (
    account   TEXT NOT NULL,
    kind      TEXT NOT NULL,
    -- Base64 of a nonce and the AES-GCM ciphertext.
    encrypted TEXT NOT NULL,
    PRIMARY KEY (account, kind)
);
