title: "Masonry\ncheck"
tooltip: Export the model to IFC and check its masonry against the Turkish seismic codes.
context: doc-project
