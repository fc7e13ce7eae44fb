//! How files are read: orders, quotes, layouts, rulesets and filings.

mod built_in_layouts;
mod conditions;
mod doubts;
mod exhibit_text;
mod filing_files;
mod formats;
mod layouts;
mod misread_files;
mod quotes;
mod ruleset_life;
mod rulesets;
mod sources;
mod specifications;
mod values;
