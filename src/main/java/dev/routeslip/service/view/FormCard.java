package dev.routeslip.service.view;

import dev.routeslip.form.Form;
import dev.routeslip.form.FormVersion;
import dev.routeslip.service.Work;
import dev.routeslip.text.Label;

/**
 * A form in the catalogue.
 *
 * @param description sanitised HTML
 */
public record FormCard(
    String name, String label, String description, String department, int version) {
  public static FormCard of(Work work, FormVersion version) {
    Form.Listing listing = version.form().listing();
    return new FormCard(
        version.form().name(),
        work.words().say(listing.label()),
        work.words().say(listing.description()),
        listing.department() == null ? "" : work.words().say(Label.humanised(listing.department())),
        version.number());
  }
}
