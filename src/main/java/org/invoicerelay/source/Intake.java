package org.invoicerelay.source;

import java.nio.file.Path;
import java.util.Optional;
import org.invoicerelay.admitting.Offer;
import org.invoicerelay.intake.Input;
import org.invoicerelay.ledger.Admission;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.support.RouteCall;
import org.jspecify.annotations.Nullable;

/** Hands a file or some rows to the intake route, which stores them as a batch. */
public final class Intake {
    private final RouteCall routes;
    private final Admission.Terms terms;

    public Intake(RouteCall routes) {
        this(routes, Admission.Terms.NONE);
    }

    private Intake(RouteCall routes, Admission.Terms terms) {
        this.routes = routes;
        this.terms = terms;
    }

    /** The same, for what a person submits. */
    public Intake on(Admission.Terms given) {
        return new Intake(routes, given);
    }

    /** @param origin identifies this delivery of the file; if the ledger has it already, that batch is returned */
    public Batch storeFile(String source, @Nullable String origin, Path file, String name, Profile profile) {
        return storeFile(source, origin, new Input.OfFile(file, name, profile), Offer.Selection.ALL);
    }

    public Batch storeFile(String source, @Nullable String origin, Input file, Offer.Selection selection) {
        return store(new Offer(source, origin, file, terms, selection)).orElseThrow();
    }

    /** Empty if there is no document. */
    public Optional<Batch> storeRows(String source, Input rows) {
        return storeRows(source, rows, Offer.Selection.ALL);
    }

    public Optional<Batch> storeRows(String source, Input rows, Offer.Selection selection) {
        return store(new Offer(source, null, rows, terms, selection));
    }

    Optional<Batch> store(Offer offer) {
        return Optional.ofNullable((Batch) routes.run("intake", offer));
    }
}
