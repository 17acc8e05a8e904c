package org.invoicerelay.console;

import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.http.HttpServletRequest;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.web.servlet.support.RequestDataValueProcessor;

/** Gives every form that posts an id of its own, beside its CSRF token, by which {@link FormAnswers} knows a repeat. */
final class FormIds implements BeanPostProcessor {
    static final String FIELD = "_form";

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        return bean instanceof RequestDataValueProcessor csrf ? new WithId(csrf) : bean;
    }

    private record WithId(RequestDataValueProcessor csrf) implements RequestDataValueProcessor {
        @Override
        public Map<String, String> getExtraHiddenFields(HttpServletRequest request) {
            Map<String, String> fields =
                    new LinkedHashMap<>(requireNonNullElse(csrf.getExtraHiddenFields(request), Map.of()));
            // Only a form that posts has a CSRF token.
            if (!fields.isEmpty()) {
                fields.put(FIELD, UUID.randomUUID().toString());
            }
            return fields;
        }

        @Override
        public String processAction(HttpServletRequest request, String action, String method) {
            return csrf.processAction(request, action, method);
        }

        @Override
        public String processFormFieldValue(
                HttpServletRequest request, @Nullable String name, String value, String type) {
            return value;
        }

        @Override
        public String processUrl(HttpServletRequest request, String url) {
            return url;
        }
    }
}
