package org.invoicerelay.ledger;

import org.invoicerelay.support.Words;

/** The names under which acts are recorded. A named person's is the bare name, which can hold no bracket. */
public final class Actors {
    public static final String API = "api";

    private static final String SHARED = " (console)";
    private static final String COMMAND_LINE = " (command line)";

    private Actors() {}

    /** @param typed whatever the person says their name is */
    public static String withSharedPassword(String typed) {
        return typed + SHARED;
    }

    public static String atCommandLine(String user) {
        return user + COMMAND_LINE;
    }

    static boolean isShared(String actor) {
        return actor.endsWith(SHARED);
    }

    /** Whether they may be one person. The shared password is one whatever name is typed, and is also the person of that name. */
    static boolean areOne(String one, String other) {
        return (isShared(one) && isShared(other)) || nameOf(one).equals(nameOf(other));
    }

    private static String nameOf(String actor) {
        return Words.fold(actor.replace(SHARED, "").replace(COMMAND_LINE, ""));
    }
}
