package org.invoicerelay.intake;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.invoicerelay.document.internal.Coding;
import org.invoicerelay.intake.internal.CodeSource;
import org.invoicerelay.profile.Layout;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Inquiry;
import org.invoicerelay.provider.internal.CodeList;
import org.invoicerelay.support.Moments;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** Looks one batch's codes up in the providers' lists. A list is fetched once at most: when it is old, or lacks a value. */
final class Codes {
    /** A tax rate may change under the same code. */
    private static final Duration TRUSTED_FOR = Duration.ofDays(1);

    private final CodeSource source;
    private final Instant now;
    private final Map<String, Known> lists = new HashMap<>();

    private final Map<String, Map<Integer, String>> unreadByAccount = new HashMap<>();

    /**
     * @param entry null if it was not found, or there is no list to look in
     * @param problem without an entry, what follows the cell's value in a fault; with one, a warning; often empty
     */
    record Match(@Nullable JsonNode entry, String problem) {}

    private static final class Known {
        @Nullable
        CodeList list;

        boolean fetchTried;
        boolean fetched;
        String failure = "";

        @Nullable
        JsonNode find(String cell) {
            return list == null ? null : list.find(cell).orElse(null);
        }
    }

    Codes(CodeSource source, Instant now) {
        this.source = source;
        this.now = now;
    }

    /** The layout's, and the unread headings that are named like one of the account's tracking categories. */
    Map<Integer, String> unreadCoding(Account account, Layout layout) {
        return unreadByAccount.computeIfAbsent(account.name(), name -> {
            Map<Integer, String> unread = new TreeMap<>(layout.unreadCoding());
            CodeList tracking = known(account, Coding.TRACKING).list;
            IntStream.range(0, layout.header().size())
                    .filter(index -> tracking != null
                            && tracking.hasCategory(layout.header().get(index))
                            && layout.isUnread(index))
                    .forEach(index -> unread.put(index, Coding.TRACKING));
            return unread;
        });
    }

    private Known known(Account account, String column) {
        return lists.computeIfAbsent(account.name() + " " + column, key -> {
            Known kept = new Known();
            kept.list = source.kept(account, column).orElse(null);
            return kept;
        });
    }

    Match find(Account account, String column, String cell) {
        Known known = known(account, column);
        JsonNode entry = known.find(cell);
        if (!known.fetchTried
                && (entry == null
                        || Moments.hasPassed(
                                TRUSTED_FOR, requireNonNull(known.list).readAt(), now))) {
            fetch(account, column, known);
            entry = known.find(cell);
        }
        CodeList list = known.list;
        if (entry == null && !known.failure.isEmpty()) {
            return new Match(
                    null,
                    "could not be checked, because " + account.name() + " did not give its list (" + known.failure
                            + "); send it again once doctor passes");
        } else if (list != null && !known.failure.isEmpty()) {
            return new Match(
                    entry,
                    account.name() + " did not give its list (" + known.failure + "), so that of "
                            + LocalDate.ofInstant(list.readAt(), account.zone()) + " was used");
        }
        return new Match(
                entry,
                entry != null || list == null
                        ? ""
                        : list.problemWith(cell, account.name())
                                + (known.fetched
                                        ? ""
                                        : ", going by its list of "
                                                + LocalDate.ofInstant(list.readAt(), account.zone())));
    }

    private void fetch(Account account, String column, Known known) {
        known.fetchTried = true;
        try {
            source.fetch(account, column).ifPresent(list -> {
                known.list = list;
                known.fetched = true;
            });
        } catch (Inquiry.Unanswered | Refusal e) {
            known.failure = Words.shorten(String.valueOf(e.getMessage()), 200);
        }
    }
}
