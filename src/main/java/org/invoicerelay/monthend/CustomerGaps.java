package org.invoicerelay.monthend;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.Submission;
import org.invoicerelay.ledger.Customers;
import org.invoicerelay.support.Words;

/** The customers of some documents whose providers need details that nobody has given. */
public final class CustomerGaps {
    private final Relay relay;
    private final Map<List<String>, Customers.Customer> gaps = new LinkedHashMap<>();
    private final Map<String, List<Customers.Customer>> known = new HashMap<>();

    public CustomerGaps(Relay relay) {
        this.relay = relay;
    }

    static boolean isAllThatIsWrong(Submission submission) {
        Submission.Gaps gaps = submission.gaps();
        return gaps.customer() != null
                && !gaps.lacking().isEmpty()
                && gaps.cells().values().stream().allMatch(gaps.lacking()::containsAll);
    }

    public void add(Submission submission) {
        String name = submission.gaps().customer();
        if (name != null && !submission.gaps().lacking().isEmpty()) {
            Customers.Customer customer =
                    new Customers.Customer(submission.identity().account(), name, new TreeMap<>());
            Map<String, String> cells = gaps.computeIfAbsent(
                            List.of(customer.account(), customer.key()), key -> customer)
                    .cells();
            submission.gaps().identifying().forEach(cells::putIfAbsent);
            submission.gaps().lacking().forEach(column -> cells.put(column, ""));
        }
    }

    /** Each with an empty cell for what it lacks, and with its tax id and e-mail address, which are to be kept with the answer. */
    public List<Customers.Customer> all() {
        return List.copyOf(gaps.values());
    }

    /** A known customer who may be the same under another spelling. It is for a person to say. */
    public Optional<Customers.Customer> nearMatchOf(Customers.Customer gap) {
        String ours = letters(gap.key());
        return known.computeIfAbsent(gap.account(), relay.ledger().customers()::at).stream()
                .filter(other -> !other.key().equals(gap.key())
                        && gap.cells().entrySet().stream()
                                .allMatch(cell -> !cell.getValue().isEmpty()
                                        || other.cells().containsKey(cell.getKey()))
                        && areNear(ours, letters(other.key())))
                .min(Comparator.comparingInt(other -> Words.distance(ours, letters(other.key()))));
    }

    private static boolean areNear(String one, String other) {
        int shorter = Math.min(one.length(), other.length());
        int slips = Math.min(3, shorter / 5);
        return (shorter >= 4 && (one.startsWith(other) || other.startsWith(one)))
                || (Math.abs(one.length() - other.length()) <= slips && Words.distance(one, other) <= slips);
    }

    private static String letters(String key) {
        return key.codePoints()
                .filter(Character::isLetterOrDigit)
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                .toString();
    }
}
