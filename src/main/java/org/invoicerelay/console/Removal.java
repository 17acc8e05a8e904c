package org.invoicerelay.console;

import java.util.Map;

/** The question before something is removed, and the form that then does it. */
record Removal(
        String question, String consequence, String button, String action, Map<String, String> fields, String back) {}
