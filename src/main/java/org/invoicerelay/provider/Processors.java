package org.invoicerelay.provider;

import java.util.Map;
import java.util.Optional;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.springframework.util.ClassUtils;

/** Finds the processor that a provider.yaml names. */
@FunctionalInterface
public interface Processors {
    /** Empty if there is none of that name. */
    Optional<MappingProcessor> named(String name);

    /** A bean of that name or class, or else a new object of that class. */
    static Processors among(Map<String, MappingProcessor> beans, ClassLoader loader) {
        return name -> Optional.ofNullable(beans.get(name))
                .or(() -> beans.values().stream()
                        .filter(bean -> ClassUtils.getUserClass(bean).getName().equals(name))
                        .findFirst())
                .or(() -> onClassPath(loader).named(name));
    }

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
