package org.invoicerelay.profile;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.invoicerelay.cell.Numeral;
import org.invoicerelay.cell.TaxName;
import org.invoicerelay.cell.TypedDate;
import org.invoicerelay.profile.vocabulary.Heading;
import org.invoicerelay.profile.vocabulary.Term;
import org.invoicerelay.profile.vocabulary.Vocabulary;
import org.invoicerelay.profile.vocabulary.WordKind;
import org.jspecify.annotations.Nullable;

/**
 * The roles of the headings that give no column its value.
 *
 * @param unread every column that is neither read nor ignored on purpose
 * @param strict whether a watched column holds invoices back, rather than earning a warning
 * @param ofAmounts by index, what the heading of each mapped amount says; only for a strict profile
 */
public record Roles(
        List<Watch> watches,
        List<String> harmless,
        List<String> ignored,
        boolean strict,
        List<Watch> unread,
        Map<Integer, Heading> ofAmounts,
        Vocabulary vocabulary) {
    private static final Pattern LIKE_MONEY = Pattern.compile(".*[.,]\\d{1,2}");

    /**
     * @param stated whether its term comes from the profile, and not from the vocabulary
     * @param undecided whether the profile lists it as an open question, which holds every invoice
     * @param refusing whether the profile says which of its words are not to be billed
     * @param billable the only words that let an invoice pass; null if the profile lists none
     */
    public record Watch(
            int index,
            String heading,
            Term term,
            boolean stated,
            boolean undecided,
            boolean refusing,
            @Nullable List<String> billable,
            Vocabulary vocabulary) {
        public Meaning meaning() {
            return Meaning.of(term);
        }

        public boolean isAboutPayment() {
            return meaning() == Meaning.SETTLED || meaning() == Meaning.STATUS || term == Term.STATE;
        }

        /** Whether its heading is role enough for a strict profile, which checks every cell under it. */
        public boolean isGuard() {
            return !undecided
                    && (term == Term.COMPANY_TOTAL
                            || List.of(Meaning.SETTLED, Meaning.DUE, Meaning.STATUS, Meaning.KIND)
                                    .contains(meaning()));
        }

        /** Whether the cell says that the invoice is not owed in full, which no total can disprove. */
        public boolean forbids(String cell) {
            return switch (meaning()) {
                case SETTLED ->
                    isFigure(Numeral.ofAmount(cell))
                            || TypedDate.of(cell) != null
                            || vocabulary.isYes(cell)
                            || vocabulary.word(cell).isNotOwed();
                case STATUS, KIND -> vocabulary.word(cell).isNotOwed();
                default -> false;
            };
        }

        /** Whether the cell may change what is owed. */
        public boolean touches(String cell) {
            return !cell.isEmpty()
                    && switch (meaning()) {
                        case SETTLED, KIND -> forbids(cell);
                        case DUE -> Numeral.ofAmount(cell) != null || cell.matches("\\p{Sc}?\\h*\\p{Pd}");
                        case STATUS -> !vocabulary.word(cell).isOwed();
                        case SIDE ->
                            List.of(WordKind.RECEIVABLE, WordKind.OTHER_SIDE).contains(vocabulary.word(cell));
                        case TAXED -> !TaxName.isNoTax(cell);
                        case LABEL -> false;
                        case MONEY ->
                            isFigure(Numeral.ofAmount(cell)) || (cell.contains("%") && !TaxName.isNoTax(cell));
                        case UNKNOWN ->
                            isFigure(Numeral.of(cell))
                                    && (!requireNonNull(Numeral.of(cell)).unit().isEmpty()
                                            || LIKE_MONEY.matcher(cell).matches());
                    };
        }

        /** Whether the profile or the vocabulary says to bill an invoice with this cell. A zero counts as an empty cell. */
        public boolean allows(String cell) {
            return billable == null
                    || billable.stream().anyMatch(cell::equalsIgnoreCase)
                    || (billable.contains("")
                            && Optional.ofNullable(Numeral.ofAmount(cell))
                                    .filter(Numeral::isZero)
                                    .isPresent())
                    || (meaning() != Meaning.SETTLED
                            && vocabulary.wholeWord(cell).isOwed());
        }
    }

    static Roles of(
            List<String> header, Set<Integer> read, Set<Integer> refusing, Profile profile, Vocabulary vocabulary) {
        Roles roles = new Roles(
                new ArrayList<>(),
                new ArrayList<>(),
                new ArrayList<>(),
                profile.isStrict(),
                new ArrayList<>(),
                new TreeMap<>(),
                vocabulary);
        for (int i = 0; i < header.size(); i++) {
            String heading = header.get(i);
            List<String> billable = profile.entryFor("bill", heading);
            if ((billable == null && (read.contains(i) || (refusing.contains(i) && !roles.strict)))
                    || Headers.key(heading).startsWith("relay")) {
                continue;
            } else if (!heading.isEmpty() && profile.lists("ignore", heading)) {
                roles.ignored.add(heading);
                continue;
            }
            List<String> stated = profile.entryFor("means", heading);
            Term term = stated == null
                    ? vocabulary.heading(heading).term()
                    : requireNonNull(Profile.MEANINGS.get(stated.get(0)));
            boolean undecided = profile.lists("undecided", heading);
            boolean harmless = stated == null && billable == null && !undecided && profile.lists("harmless", heading);
            // A person has looked at it, so another currency's code in it is no surprise.
            Watch watch = new Watch(
                    i,
                    heading,
                    harmless && term != Term.COMPANY_TOTAL ? Term.ASIDE : term,
                    stated != null,
                    undecided,
                    refusing.contains(i),
                    billable,
                    vocabulary);
            roles.unread.add(watch);
            if (!heading.isEmpty()) {
                if (harmless || (term.isText() && billable == null && !undecided)) {
                    roles.harmless.add(heading);
                } else {
                    roles.watches.add(watch);
                }
            }
        }
        return roles;
    }

    private static boolean isFigure(@Nullable Numeral numeral) {
        return numeral != null && (numeral.fits('.') || numeral.fits(',')) && !numeral.isZero();
    }
}
