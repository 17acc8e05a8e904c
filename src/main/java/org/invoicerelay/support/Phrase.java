package org.invoicerelay.support;

import java.util.List;
import java.util.Locale;

/**
 * The parts of messages that a page words otherwise than a terminal or a file does, mostly advice on what to do next. The
 * ledger stores a phrase under its name, so a name stays as it is. Either wording may change.
 */
public enum Phrase implements Coded {
    IN_DOUBT("in_doubt", "in doubt"),
    RESOLVE("resolve", "decide"),
    RESOLVE_EARLIER_COPY("see status, then resolve", "decide that one first"),
    RESOLVE_AS_DELIVERED("resolve --delivered %s finishes it", "marking it as delivered finishes it"),
    RESEND_OR_DROP(
            "resolve --resend goes on from there, or remove it at the provider and resolve --drop",
            "it can be finished from there; or remove it at the provider and leave it unsent"),
    FINISH_OR_DROP(
            "finish it at the provider if need be and resolve --delivered %s, or remove it there and resolve --drop",
            "finish it at the provider if need be and mark it as delivered with the id %s; or remove it there and leave it unsent"),
    UNDO_FIRST("first run: resolve %s %s --undo", "first take that decision back on its page"),
    CAN_BE_UNDONE("resolve --undo takes that back", "that can be taken back on its page"),
    NOT_RESOLVED("Nothing was resolved. If you are sure, add --force.", "Nothing was decided."),
    ALLOW_LOOK_ALIKES(
            "if it is another bill, run replay %s --allow-look-alikes",
            "if it is a bill of its own, upload it again and tick the box for look-alikes"),
    RESUME_ACCOUNT("run: account resume %s", "resume it under Accounts"),
    NAME_AN_ACCOUNT(
            "name an account in the row, in a profile or with --set provider=NAME",
            "name an account in the row, or choose one when you upload"),
    IN_SETTINGS("in relay.yaml", "here"),
    SET_OPTION("--set: ", ""),
    REBIND(
            "If it is the same company, run: account rebind %1$s --same. If it is another, as when going from test to production, run: account rebind %1$s --new.",
            Phrase.ASK_OPERATOR),
    REBIND_TO_EARLIER("To have their documents count again, run: account rebind %s --new.", Phrase.ASK_OPERATOR),
    RENAME_OR_REBIND(
            "If it was renamed, run: account rename %1$s %2$s. If it is another company, run: account rebind %2$s --new.",
            Phrase.ASK_OPERATOR),
    RESTORE_LEDGER(
            "Put the right ledger in place. Failing that, run: ledger recover. To forget what it lacks, run: ledger start-anew --yes.",
            Phrase.ASK_OPERATOR),
    MOVE_LEDGER(" To bring ledger.db into it, run: ledger move.", ""),
    MAP_OR_IGNORE("map %s in a profile, or list it under ignore", Phrase.MATCH_COLUMNS),
    IGNORE_IT("list that column under ignore in a profile", Phrase.MATCH_COLUMNS),
    RENAME_OR_IGNORE("Rename it, or list it under ignore in a profile", "If not, " + Phrase.MATCH_COLUMNS),
    SET_IN_PROFILE("set %s in a profile", Phrase.MATCH_COLUMNS),
    NAME_THE_COLUMNS(
            ". Name the columns reference, description, unit_price and so on, or use a profile (see: profile suggest)",
            ""),
    AS_CREDIT_NOTE(
            "if its provider takes credit notes, send it as one with --credit-notes, or credit-notes: true in a profile",
            "if its provider takes credit notes, upload the file again and tick the box for credit notes"),
    NAME_THE_REFERENCE(
            "a profile can say which column holds the invoice number", "say which column holds the invoice number"),
    ANSWER_THE_QUESTION("run profile suggest --ask with this file and its profile", Phrase.MATCH_COLUMNS),
    CHECKED_SUM("what check prints", "the sum"),
    /** Why nothing is owed on a document. Such a row is rightly left out, and needs no correction. */
    NOT_OWED("%s", "%s, so it is left out"),
    /** Our name for a column, and the file's own heading. */
    COLUMN("%s", "column “%2$s”"),
    /** Our name for a column whose heading is not known, and the same in words. */
    COLUMN_IN_WORDS("%s", "%2$s"),
    /** An operation's name, and the same in words. */
    OPERATION("%s", "%2$s"),
    REQUIRED("is required", "is required; fill it in"),
    REQUIRED_FOR("is required for %s %s", "%s needs this; fill it in"),
    REQUIRED_FOR_ACCOUNT("is required for %s", "%s needs this"),
    NOT_EXPRESSIBLE("cannot be expressed by %s %s", "cannot be sent to %s; empty the cell, or use another account"),
    NOT_A_NUMBER("is not a number", "is not a number; enter it in digits"),
    NOT_AN_EMAIL("is not an e-mail address", "is not an e-mail address; check its spelling");

    private static final String ASK_OPERATOR = "Whoever runs the server must put this right.";
    private static final String MATCH_COLUMNS = "say so under Match the columns";

    private final String text;
    private final String onPage;

    Phrase(String text, String onPage) {
        this.text = text;
        this.onPage = onPage;
    }

    public UserMessage with(String... arguments) {
        String filled = String.format(Locale.ROOT, text, (Object[]) arguments);
        return new UserMessage(filled, List.of(new UserMessage.Span(0, filled.length(), this, List.of(arguments))));
    }

    /** Names a column where no file's heading is at hand. */
    public static UserMessage inWords(String column) {
        return COLUMN_IN_WORDS.with(column, column.replace('_', ' ').replace('.', ' '));
    }

    /** A status as part of a sentence. */
    public static UserMessage status(String code) {
        return UserMessage.of(code.equals(IN_DOUBT.code()) ? IN_DOUBT : code);
    }

    /** Whether a page only says that the operator must act. */
    public boolean asksOperator() {
        return ASK_OPERATOR.equals(onPage);
    }

    String onPage(List<String> arguments) {
        return String.format(Locale.ROOT, onPage, arguments.toArray());
    }
}
