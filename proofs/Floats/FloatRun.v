(** A run in binary64 that meets every hypothesis of [float_convergence], with constants that make its bound small. *)

From Coq Require Import Reals List Lia Lra.
From Flocq Require Import Raux.
From PPIGD Require Import Statements GridStatements MethodStatements.
From PPIGD Require Import Sums Vectors Univariate PaperBounds Descent Examples Bowl.
From PPIGD Require Import FloatStatements Nearest Expressions Totals FloatDescent InOrder.
Open Scope R_scope.

Lemma float_run_converges d N l m n p T D C Lambda L Lh mu rate delta M noise radius F G rows theta best :
  float_run d N l m n p T D C Lambda L Lh mu rate delta M noise radius F G rows theta ->
  F (theta T) - F best <= (1 - rate * mu) ^ T * (F (theta O) - F best) +
    INR p * (delta + estimate_error d N m D Lambda M noise + (4 * roundoff * radius + / 2 ^ 1073) / rate) ^ 2 / (2 * mu).
Proof. intros H. apply (float_convergence_holds d N l m n p T D C Lambda L Lh _ _ _ _ _ _ F G rows); apply H. Qed.

(** * The factors of the bound, in numbers *)

Lemma power_near_one x k : 0 <= x -> INR k * x <= / 2 -> (1 + x) ^ k <= 1 + 2 * INR k * x.
Proof.
  intros Hx. induction k as [| k IH]; [simpl; lra |]. rewrite S_INR. intros Hk.
  specialize (IH ltac:(lra)). cbn [pow]. nra.
Qed.

Lemma small_factors k : INR k <= 2 ^ 17 -> growth_of k <= / 2 ^ 35 /\ underflow_of k <= / 2 ^ 100.
Proof.
  intros Hk. pose proof (power_near_one roundoff k). pose proof (power_near_one (/ 2 ^ 1075) k).
  assert (Hgrowth : growth_of k <= / 2 ^ 35) by (unfold growth_of, roundoff in *; lra). split; [easy |].
  pose proof (growth_nonneg k). assert ((1 + / 2 ^ 1075) ^ k - 1 <= / 2 ^ 101) by lra.
  unfold underflow_of, growth_of in *. set (a := (1 + roundoff) ^ k) in *. set (b := (1 + / 2 ^ 1075) ^ k) in *.
  apply Rle_trans with (a * / 2 ^ 101); [apply Rmult_le_compat_l |]; lra.
Qed.

Lemma cells_in_numbers : INR 255 = 255.
Proof. now rewrite INR_IZR_INZ. Qed.

(** * The loss *)

Local Notation f := (bowl 2 2 1).
Local Notation G := (bowl_gradient 2 1).

Lemma exp_two : exp (INR 2) <= 9.
Proof. simpl. rewrite exp_plus. pose proof exp_le_3. pose proof (exp_pos 1). nra. Qed.

Lemma target_range x : in_cube 2 origin 1 x -> 1 <= exp (sum 2 x) <= 9.
Proof. intros [Hlow%exp_le Hhigh%exp_le]%sum_in_cube. rewrite exp_0 in Hlow. pose proof exp_two. lra. Qed.

Lemma curvature_range k : (k < 2)%nat -> 1 <= INR (S k) <= 2.
Proof. destruct k as [| [| k]]; simpl; lia || lra. Qed.

Lemma loss_smooth u : smooth_in_data 2 4 2 18 G u.
Proof. apply bowl_smooth; [lia |]. pose proof exp_two. rewrite Rabs_R1. simpl in *. lra. Qed.

Lemma derivative_of_mean n (h : nat -> R -> R) h' x : (forall i, derivable_pt_lim (h i) x (h' i)) ->
  derivable_pt_lim (fun t => mean n (fun i => h i t)) x (mean n h').
Proof.
  intros H. apply (derivable_pt_lim_scal_right (fun t => sum n (fun i => h i t))).
  induction n; [apply derivable_pt_lim_const | now apply (derivable_pt_lim_plus (fun t => sum n (fun i => h i t)))].
Qed.

(** * The oracle, which is asked at a rounded node and rounds its answer *)

Definition oracle (u : point) (k : nat) (node : index) : R := nearest (G (fun j => nearest (grid_node 255 node j)) u k).

Lemma rounded_node x : in_cube 2 origin 1 x ->
  in_cube 2 origin 1 (fun j => nearest (x j)) /\ distance 2 (fun j => nearest (x j)) x <= 4 * roundoff.
Proof.
  unfold in_cube, origin. rewrite Rplus_0_l. intros Hx. split.
  - intros j Hj%Hx. split; [apply nearest_above | apply nearest_below]; try easy.
    all: apply whole_representable, Rabs_lt; lra.
  - apply Rle_trans with (sum 2 (fun _ => 2 * roundoff)); [apply sum_le | simpl; lra]. intros j Hj%Hx.
    eapply Rle_trans; [apply nearest_error |]. rewrite Rabs_pos_eq by easy. pose proof tiny_range. nra.
Qed.

Lemma oracle_close u k node : (k < 2)%nat -> Rabs (u k) <= 10 -> In node (grid_indices 2 255) ->
  Rabs (oracle u k node) <= 40 /\ Rabs (oracle u k node - G (grid_node 255 node) u k) <= / 2 ^ 46.
Proof.
  intros Hk%curvature_range Hu Hnode. unfold oracle. set (x := grid_node 255 node).
  assert (Hx : in_cube 2 origin 1 x).
  { intros j _. pose proof (le_INR _ _ (grid_entries _ _ _ j Hnode)). pose proof (pos_INR (node j)).
    unfold x, grid_node, grid, origin. rewrite cells_in_numbers in *. lra. }
  destruct (rounded_node x Hx) as [Hy Hnear]. set (y := fun j => nearest (x j)) in *.
  assert (Hmoved : Rabs (exp (sum 2 y) - exp (sum 2 x)) <= 36 * roundoff).
  { eapply Rle_trans; [now apply exp_sum_lipschitz |].
    pose proof exp_two. pose proof (exp_pos (INR 2)). pose proof roundoff_range. nra. }
  assert (Hsize : Rabs (G y u k) <= 38).
  { unfold bowl_gradient. pose proof (target_range y Hy). split_Rabs; nra. }
  assert (Hshift : Rabs (G y u k - G x u k) <= 72 * roundoff).
  { unfold bowl_gradient. clear - Hk Hmoved. split_Rabs; nra. }
  pose proof (nearest_error (G y u k)) as Hrounded. pose proof tiny_range as Htiny.
  clear - Hsize Hshift Hrounded Htiny. unfold roundoff in *. split_Rabs; lra.
Qed.

(** * The run *)

Section Run.
  Variables (n : nat) (rows : nat -> point).
  Hypotheses (few_rows : 1 <= INR n <= 65000) (are_rows : forall i, (i < n)%nat -> is_row 2 (rows i)).

  Let F := objective n f rows.
  Let centre := mean n (fun i => exp (sum 2 (rows i))).
  Let D := (n + length (grid_indices 2 255))%nat.
  Let Lambda := 2 ^ 3 / INR 3 + 1.
  Let delta := 6 / 10 ^ 8.
  Let error := delta + estimate_error 2 3 255 D Lambda 40 (/ 2 ^ 46).
  Let slip := 4 * roundoff * 10 + / 2 ^ 1073.

  Fixpoint float_iterate (t : nat) : point :=
    match t with
    | O => origin
    | S t => let u := float_iterate t in fun k => nearest (u k - / 2 * estimate_in_order 2 3 255 n rows (oracle u k))
    end.

  Lemma some_row : (1 <= n)%nat.
  Proof. now apply INR_le. Qed.

  Lemma centre_range : 1 <= centre <= 9.
  Proof.
    pose proof some_row. rewrite <- (mean_const n 1), <- (mean_const n 9) by easy.
    split; apply mean_le; auto; intros i Hi; now apply target_range, are_rows.
  Qed.

  Lemma mean_gradient u k : gradient n G rows u k = INR (S k) * (u k - centre).
  Proof.
    unfold gradient, bowl_gradient, centre, mean. rewrite sum_scale, sum_minus, sum_const, sum_scale. field. lra.
  Qed.

  Lemma mean_lipschitz : lipschitz_gradient 2 2 F (gradient n G rows).
  Proof.
    split; intros u v.
    - unfold gradient. rewrite <- mean_dot. apply (derivative_of_mean n (fun i t => f (rows i) _)).
      intros i. apply (bowl_lipschitz 2 2 1 2). simpl. lra.
    - eapply Rle_trans; [right | apply (bowl_lipschitz 2 2 1 2 origin); simpl; lra].
      by_coordinates. rewrite !mean_gradient. unfold bowl_gradient. ring.
  Qed.

  Lemma mean_convex : strongly_convex 2 1 F (gradient n G rows).
  Proof. apply objective_strongly_convex; [apply some_row | intros i _; apply bowl_convex]. Qed.

  Lemma gap_ge u : squared 2 (difference u (fun _ => centre)) / 2 <= F u - F (fun _ => centre).
  Proof.
    pose proof (mean_convex u (fun _ => centre)) as H. unfold dot in H.
    rewrite sum_zero in H by (intros; rewrite mean_gradient; ring). lra.
  Qed.

  Lemma grid_is_fine :
    tensor_constant 2 3 4 (Lambda ^ 2) /\ lebesgue_constant 3 Lambda /\ Lambda ^ 2 * 18 <= delta * INR 255 ^ 4.
  Proof.
    split; [apply tensor_bound_holds; lia |]. split; [apply lebesgue_bound_holds; lia |].
    rewrite cells_in_numbers. unfold Lambda, delta. replace (INR 3) with 3 by (simpl; ring). lra.
  Qed.

  Lemma error_range : 0 <= error <= 9 / 10 ^ 8.
  Proof.
    unfold error, estimate_error. set (k := (_ + _ + 1)%nat). destruct (small_factors k) as [Hgrowth Hunderflow].
    { unfold k, D. rewrite !plus_INR, grid_count, (S_INR 255), cells_in_numbers. simpl. lra. }
    pose proof (growth_nonneg k). pose proof (underflow_nonneg k). unfold Lambda, delta.
    rewrite (S_INR 255), cells_in_numbers, Rmax_right by lra.
    replace (INR (fact 3)) with 6 by (simpl; ring). replace (INR 3) with 3 by (simpl; ring). lra.
  Qed.

  Lemma estimate_computed u k : (k < 2)%nat -> Rabs (u k) <= 10 ->
    computes_estimate 2 3 255 n D 40 (/ 2 ^ 46) rows (fun x => G x u k) (estimate_in_order 2 3 255 n rows (oracle u k)).
  Proof. intros Hk Hu. apply estimate_in_order_computes; [lia |]. intros node. now apply oracle_close. Qed.

  (** The centre is at most 9, so an exact step from within 10 ends within 9.5. The error is far less than 0.5. *)
  Lemma stays_bounded t k : (k < 2)%nat -> Rabs (float_iterate t k) <= 10.
  Proof.
    intros Hk. induction t as [| t IH]; cbn [float_iterate]; [apply Rabs_le; unfold origin; lra |].
    rewrite <- nearest_abs. apply nearest_below; [apply whole_representable, Rabs_lt; lra |].
    set (u := float_iterate t) in *. pose proof (estimate_computed u k Hk IH) as H.
    destruct grid_is_fine as (? & ? & ?).
    apply (computed_gradient_error 2 3 4 255 n 2 D (Lambda ^ 2) Lambda 18 delta) in H;
      auto using some_row, loss_smooth; [| lia].
    fold error in H. rewrite mean_gradient in H. set (g := estimate_in_order _ _ _ _ _ _) in *.
    pose proof error_range as Herror. pose proof centre_range as Hcentre. clearbody error centre g u.
    clear - Hk IH H Herror Hcentre. destruct k as [| [| k]]; [| | lia]; simpl INR in H; split_Rabs; lra.
  Qed.

  Lemma runs T :
    float_run 2 3 4 255 n 2 T D (Lambda ^ 2) Lambda 2 18 1 (/ 2) delta 40 (/ 2 ^ 46) 10 F G rows float_iterate.
  Proof.
    destruct grid_is_fine as (? & ? & ?). pose proof some_row. pose proof mean_lipschitz. pose proof mean_convex.
    split; [lia |]. do 9 (split; [assumption || lra |]).
    split; [intros t k _; apply stays_bounded |]. split; [intros; apply loss_smooth |].
    intros t k _ Hk. eexists. split; [apply estimate_computed; auto using stays_bounded | now left].
  Qed.

  Lemma floor_range : 0 <= error + slip / / 2 <= / 10 ^ 7.
  Proof. pose proof error_range. unfold slip, roundoff. lra. Qed.

  Lemma run_converges T best : F (float_iterate T) - F best <= (/ 2) ^ T * (F (float_iterate O) - F best) + / 10 ^ 14.
  Proof.
    eapply Rle_trans; [apply float_run_converges with (1 := runs T) |].
    fold error slip. replace (1 - / 2 * 1) with (/ 2) by lra. apply Rplus_le_compat_l.
    pose proof (pow_incr _ _ 2 floor_range). change (INR 2) with 2. lra.
  Qed.
End Run.

Theorem float_convergence_example_holds : float_convergence_example.
Proof.
  intros n rows Hn Hrows. do 8 eexists. exists f, G, (float_iterate n rows).
  exists (fun _ => mean n (fun i => exp (sum 2 (rows i)))). cbv zeta. split; [| split; [| split; [| split]]].
  5: { intros T. split; [now apply runs | now apply run_converges]. }
  - intros x u k. unfold bowl_gradient. cbn [sum]. now rewrite Rplus_0_l, Rmult_1_l.
  - intros u. pose proof (gap_ge n rows Hn u) as H. set (away := difference _ _) in H.
    pose proof (squared_nonneg 2 away). lra.
  - eapply Rle_trans; [| now apply gap_ge]. pose proof (centre_range n rows Hn Hrows).
    set (centre := mean _ _) in *. unfold squared, dot, difference. simpl. unfold origin. nra.
  - now apply floor_range.
Qed.
