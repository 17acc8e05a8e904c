package org.invoicerelay.provider;

import java.util.Optional;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;

/** Finds the processor that a provider.yaml names. */
@FunctionalInterface
public interface Processors {
    /** Empty if there is none of that name. */
    Optional<MappingProcessor> named(String name);

    static Processors onClassPath(ClassLoader loader) {
        return name -> {
            try {
                return Optional.of(Class.forName(name, true, loader)
                        .asSubclass(MappingProcessor.class)
                        .getConstructor()
                        .newInstance());
            } catch (ClassNotFoundException e) {
                return Optional.empty();
            } catch (ReflectiveOperationException | ClassCastException | LinkageError e) {
                throw new Refusal(
                        name + " is no MappingProcessor with a public constructor that works: " + Words.cause(e), e);
            }
        };
    }
}
