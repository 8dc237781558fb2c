"""Results as folium maps and plotly figures."""
