package org.invoicerelay.ledger;

/**
 * Whose books an account opens.
 *
 * @param project the settings that are part of its requests' paths
 * @param keyHash salted; empty if no key is known to open them
 */
public record Binding(String type, String address, String project, String keyHash) {
    public boolean isAtSamePlace(Binding other) {
        return type.equals(other.type) && address.equals(other.address) && project.equals(other.project);
    }

    public String describe() {
        return type + " at " + address + (project.isEmpty() ? "" : " (" + project + ")");
    }
}
