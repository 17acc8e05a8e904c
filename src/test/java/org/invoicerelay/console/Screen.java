package org.invoicerelay.console;

/** One person's window on the console, used by the words on its pages. */
interface Screen extends AutoCloseable {
    void open(String address);

    String address();

    /** The first link or button whose text starts so. */
    void press(String label);

    /** Opens a part that is folded away. */
    default void unfold(String summary) {}

    void tick(String label);

    void choose(String field, String option);

    /** Replaces what a field holds. It is found by its name or its label. */
    void type(String field, String text);

    String valueOf(String field);

    String text();

    void reload();

    void back();

    void see(String... texts);

    /** Only a browser can judge how a page looks. */
    default void audit(String page) {}

    default void signIn(String name, String password) {
        type("username", name);
        type("password", password);
        press("Sign in");
        see("Needs attention");
    }

    @Override
    default void close() {}
}
