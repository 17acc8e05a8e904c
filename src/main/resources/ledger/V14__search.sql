-- Search finds the provider's own number. Most providers repeat the reference there, which needs no second entry.
CREATE INDEX document_provider_number ON document (provider_number) WHERE provider_number <> reference;
