(** Rounding in the interpolant and in the weights, which both sum products of the basis on every axis. *)

From Coq Require Import Reals List Lia Lra.
From PPIGD Require Import Statements GridStatements Sums Vectors Patches Quadrature Identities.
From PPIGD Require Import FloatStatements Nearest Expressions Totals AnyOrder BasisRounding.
Open Scope R_scope.

(** * One node at one row *)

Definition node_basis (d N m : nat) (u : index) (x : point) : R := product d (fun j => piecewise_basis N m (u j) (x j)).

Lemma row_inside d x j : is_row d x -> (j < d)%nat -> 0 <= x j <= 1.
Proof. intros [H _] Hj. specialize (H j Hj). unfold origin in H. lra. Qed.

Lemma touches_axis d N m u x j : touches d N m u x = true -> (j < d)%nat -> in_patch N m (u j) (x j) = true.
Proof. unfold touches. rewrite forallb_forall. intros H Hj. apply H, in_seq. lia. Qed.

Lemma all_factors_cost d N m u x : touches d N m u x = true ->
  (d <= cost (all_factors d N m u x) <= basis_roundings d N)%nat.
Proof.
  unfold touches, all_factors, basis_roundings. induction d as [| d IH]; [easy |].
  rewrite seq_S, forallb_app, flat_map_app, cost_app. cbn [forallb flat_map Nat.add]. rewrite app_nil_r.
  intros [H%IH [Hlast%factors_cost _]%andb_prop]%andb_prop. lia.
Qed.

Lemma node_reach_ge_one d N : 1 <= INR (fact N) ^ d.
Proof. apply pow_R1_Rle, (le_INR 1), lt_O_fact. Qed.

Section Node.
  Variables d N m : nat.
  Hypothesis degree_fits : (1 <= N <= m)%nat.

  Lemma node_basis_factors u x :
    node_basis d N m u x = if touches d N m u x then multiplied meant (all_factors d N m u x) else 0.
  Proof.
    transitivity (indicator (touches d N m u x) * multiplied meant (all_factors d N m u x));
      [| destruct (touches _ _ _ _ _); simpl; ring].
    unfold touches, all_factors. rewrite <- product_indicator, multiplied_flat_map, <- product_mult.
    apply product_ext. intros j _. destruct (in_patch N m (u j) (x j)) eqn:H; simpl.
    - rewrite factors_product by easy. ring.
    - rewrite piecewise_basis_unit, H by easy. ring.
  Qed.

  Lemma basis_size_factors u x :
    basis_size d N m u x = if touches d N m u x then multiplied size_of (all_factors d N m u x) else 0.
  Proof.
    unfold basis_size. fold (node_basis d N m u x). rewrite node_basis_factors, size_of_term.
    destruct (touches _ _ _ _ _); auto using Rabs_R0.
  Qed.

  Lemma all_factors_reach u x : is_row d x -> multiplied reach_of (all_factors d N m u x) <= INR (fact N) ^ d.
  Proof.
    intros Hx. unfold all_factors. rewrite multiplied_flat_map. apply product_le_pow. intros j Hj.
    split; [apply Rle_trans with (2 := reach_of_term _); lra | eauto using factors_reach, row_inside].
  Qed.

  (** * Sums over the nodes of a patch *)

  Lemma sum_over_patch x (f : nat -> R) :
    sum (S m) (fun k => if in_patch N m k x then f (k - first_node N m x)%nat else 0) = sum (S N) f.
  Proof.
    pose proof (first_node_fits N m degree_fits x). unfold in_patch. set (first := first_node N m x) in *.
    replace (S m) with (first + (S N + (m - first - N)))%nat by lia. rewrite 2 sum_split.
    rewrite (sum_zero first), (sum_zero (m - first - N)), Rplus_0_l, Rplus_0_r.
    - apply sum_ext. intros i Hi. rewrite !leb_correct by lia. simpl. f_equal. lia.
    - intros i _. now rewrite (leb_correct_conv (first + N)), Bool.andb_false_r by lia.
    - intros i Hi. now rewrite leb_correct_conv by lia.
  Qed.

  Lemma patch_count x : total (grid_indices d m) (fun u => indicator (touches d N m u x)) = INR (S N) ^ d.
  Proof.
    erewrite total_ext by (intros; symmetry; apply product_indicator).
    rewrite total_grid, (sum_indices_product d (S m) (fun j k => indicator (in_patch N m k (x j)))), <- product_const.
    apply product_ext. intros j _. rewrite <- (Rmult_1_r (INR _)), <- sum_const.
    apply (sum_over_patch (x j) (fun _ => 1)).
  Qed.

  Lemma basis_sizes_le Lambda x : lebesgue_constant N Lambda -> is_row d x ->
    total (grid_indices d m) (fun u => basis_size d N m u x) <= Lambda ^ d.
  Proof.
    intros HLambda Hx. erewrite total_ext by (intros; apply product_abs).
    rewrite total_grid, (sum_indices_product d (S m) (fun j k => Rabs (piecewise_basis N m k (x j)))).
    apply product_le_pow. intros j Hj. split; [apply sum_nonneg; intros; apply Rabs_pos |].
    eapply Rle_trans; [right | apply (HLambda (offset N m (x j))); eauto using offset_range, row_inside].
    rewrite <- (sum_over_patch (x j)). apply sum_ext. intros k _. rewrite piecewise_basis_unit by easy.
    destruct (in_patch _ _ _ _); auto using Rabs_R0.
  Qed.
End Node.

(** * The interpolant *)

Theorem interpolant_rounding_holds : interpolant_rounding.
Proof.
  intros d N m D M g x result HN Hx patch HM Hg H. apply sums_to_tracks with (c := basis_roundings d N) in H.
  2: { intros t (u & <- & [_ Hu%all_factors_cost]%filter_In)%in_map_iff. now apply le_n_S. }
  apply tracks_restated with (1 := H); rewrite total_map.
  - apply total_ext. intros u [_ Hu]%filter_In. rewrite basis_size_factors, Hu by easy. apply Rmult_comm.
  - rewrite fact_simpl, mult_INR, Rpow_mult_distr, <- (patch_count d N m HN x), Rmult_assoc, Rmult_comm, <- total_scale.
    apply total_filter_le. intros u Hu. destruct (touches d N m u x) eqn:Htouches; simpl; [| lra].
    rewrite Rmult_1_r, Rmult_comm. apply Rmult_le_compat.
    + apply Rle_trans with (2 := reach_of_term _). lra.
    + apply Rle_trans with (2 := Rmax_l _ _). lra.
    + now apply all_factors_reach.
    + now apply Rmax_lub, Hg, filter_In.
  - rewrite piecewise_on_grid, <- total_grid by (easy || apply Hx). apply total_filter_eq. intros u _.
    fold (node_basis d N m u x). rewrite node_basis_factors by easy. destruct (touches _ _ _ _ _); simpl; ring.
Qed.

(** * The weights *)

Section Weight.
  Variables (d N m n : nat) (rows : nat -> point) (u : index).
  Hypotheses (degree_fits : (1 <= N <= m)%nat) (some_row : (1 <= n)%nat).
  Hypothesis are_rows : forall i, (i < n)%nat -> is_row d (rows i).

  Let wanted := map (all_factors d N m u) (filter (touches d N m u) (map rows (seq 0 n))).

  Lemma total_rows f :
    total wanted f = sum n (fun i => if touches d N m u (rows i) then f (all_factors d N m u (rows i)) else 0).
  Proof. unfold wanted. now rewrite total_map, total_filter, total_map, total_seq. Qed.

  (** The division brings the reach of [n] rows back to that of one. *)
  Lemma mean_tracks k s : tracks_terms k wanted s ->
    tracks k (mean n (fun i => basis_size d N m u (rows i))) (INR (fact N) ^ d) (weight d N m n rows u) (s / INR n).
  Proof.
    intros H. assert (Hn : 0 < INR n) by now apply lt_0_INR.
    rewrite <- (mean_const n (_ ^ d)) by easy. apply tracks_divide; [easy |].
    apply tracks_restated with (1 := H); rewrite total_rows.
    - apply sum_ext. intros. now rewrite basis_size_factors.
    - apply sum_le. intros i Hi. pose proof (node_reach_ge_one d N).
      destruct (touches _ _ _ _ _); [auto using all_factors_reach | lra].
    - apply sum_ext. intros. now rewrite <- node_basis_factors.
  Qed.

  Lemma weight_tracks D result : computes_weight d N m n D rows u result ->
    tracks (basis_roundings d N + D) (mean n (fun i => basis_size d N m u (rows i))) (INR (fact N) ^ d)
      (weight d N m n rows u) result.
  Proof.
    intros (s & -> & H). fold wanted in H.
    apply sums_to_cases with (c := basis_roundings d N) in H as [[Hnone ->] | (k & Hk & H)].
    - replace (nearest (0 / INR n)) with (0 / INR n) by (unfold Rdiv; now rewrite Rmult_0_l, nearest_zero).
      apply mean_tracks. rewrite Hnone. apply tracks_no_terms.
    - apply tracks_weaken with (2 := Hk) (3 := Rle_refl _), tracks_nearest;
        [apply node_reach_ge_one | now apply mean_tracks].
    - now intros t (x & <- & [_ Hx%all_factors_cost]%filter_In)%in_map_iff.
  Qed.
End Weight.

Theorem weight_rounding_holds : weight_rounding.
Proof. intros d N m n D rows u result HN Hn Hrows H. now apply weight_tracks. Qed.
