package org.invoicerelay.provider.internal;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Operation;
import org.invoicerelay.provider.Request;
import org.invoicerelay.support.Refusal;

/**
 * Divides the values that a list is searched for among as few requests as fit.
 *
 * @param most how many values one request may have
 * @param parameters the list's parameters for some of the values
 */
public record Questions<T>(Account account, String list, int most, Function<List<T>, Map<String, String>> parameters) {
    public static final int USUAL_MOST = 50;

    /** Of a path with its query, as escaped. Servers commonly take 2,048 characters, with their own address. */
    private static final int LONGEST_PATH = 1900;

    public List<List<T>> about(List<T> values) {
        return IntStream.iterate(0, from -> from < values.size(), from -> from + most)
                .mapToObj(from -> values.subList(from, Math.min(values.size(), from + most)))
                .flatMap(this::halvedToFit)
                .toList();
    }

    /** False if the list's template refuses it. */
    public boolean canAskAbout(T value) {
        try {
            return fits(List.of(value));
        } catch (Refusal e) {
            return false;
        }
    }

    private Stream<List<T>> halvedToFit(List<T> values) {
        int half = values.size() / 2;
        return half == 0 || fits(values)
                ? Stream.of(values)
                : Stream.concat(halvedToFit(values.subList(0, half)), halvedToFit(values.subList(half, values.size())));
    }

    private boolean fits(List<T> values) {
        Operation operation = account.mapping().operation(list);
        Map<String, String> query = new LinkedHashMap<>(parameters.apply(values));
        query.putAll(requireNonNull(operation.pages()).parameters(1, 0, null));
        return Request.of(account, operation, null, query).path().length() <= LONGEST_PATH;
    }
}
