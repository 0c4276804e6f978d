/** The pages and the API for erasure, legal holds, and what is held about one person. */
package dev.routeslip.web.records;
