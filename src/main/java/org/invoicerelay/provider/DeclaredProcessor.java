package org.invoicerelay.provider;

/** What the packed providers share. */
public abstract class DeclaredProcessor implements MappingProcessor {
    @Override
    public boolean computesEveryField() {
        return true;
    }
}
