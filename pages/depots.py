from pages.widgets.frame import frame

frame("depots")
