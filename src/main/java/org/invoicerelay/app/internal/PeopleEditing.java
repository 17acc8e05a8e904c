package org.invoicerelay.app.internal;

import static java.util.Objects.requireNonNullElse;

import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.People;
import org.invoicerelay.ledger.Role;
import org.jspecify.annotations.Nullable;

/** What an admin does to other people. Passwords come as hashes, since the library has no password encoder. */
public final class PeopleEditing {
    private final People people;
    private final String actor;

    public PeopleEditing(Relay relay, String actor) {
        this.people = relay.ledger().people();
        this.actor = actor;
    }

    /** @param passwordHash null for someone who signs in only through OpenID Connect */
    public void add(String name, String role, @Nullable String passwordHash) {
        people.add(name, Role.named(role), passwordHash, actor);
    }

    /** Adds the person, or changes what is given of one who is there. */
    public void save(String name, @Nullable String role, @Nullable String passwordHash) {
        people.requireOther(name, actor);
        if (people.find(name).isEmpty()) {
            add(name, requireNonNullElse(role, ""), passwordHash);
            return;
        }
        if (role != null) {
            setRole(name, role);
        }
        if (passwordHash != null) {
            setPassword(name, passwordHash);
        }
    }

    public void setRole(String name, String role) {
        people.requireOther(name, actor);
        people.setRole(name, Role.named(role), actor);
    }

    public void setPassword(String name, String hash) {
        people.requireOther(name, actor);
        people.setPassword(name, hash, actor);
    }

    public void remove(String name) {
        people.requireOther(name, actor);
        people.remove(name, actor);
    }
}
