from hertzian.cli import main

raise SystemExit(main())
