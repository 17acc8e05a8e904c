package org.invoicerelay.settling;

import java.util.List;
import org.invoicerelay.document.Remote;
import org.invoicerelay.ledger.Doubts;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.provider.Sighting;

/**
 * What one look-up means for one doubt.
 *
 * @param matches objects that may be adopted: fresh, nobody's, and the same in all that can be compared
 * @param suspects other objects that might be it
 */
record Evidence(Entry doubt, Sighting sighting, Doubts.Memory memory, List<Remote> matches, List<Remote> suspects) {}
