from ifc_checker.cli import run

if __name__ == "__main__":
    run()
