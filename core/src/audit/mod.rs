//! Real traffic, grouped into calls and held against the Recommendations.
