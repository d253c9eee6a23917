(** The derivatives in the data of a linear model's gradient, for any smooth link. *)

From Coq Require Import Reals Lia Lra.
From PPIGD Require Import Statements LossStatements Sums Calculus Partials Moments Examples Families.
Open Scope R_scope.

Lemma monomial_bound d s x radius : 0 <= radius -> (forall j, (j < d)%nat -> Rabs (x j) <= radius) ->
  Rabs (monomial d s x) <= radius ^ order d s.
Proof.
  intros Hradius. unfold monomial. induction d as [| d IH]; intros Hx; [simpl; rewrite Rabs_R1; lra |].
  rewrite product_last, order_last, pow_add, Rabs_mult. apply Rmult_le_compat; auto using Rabs_pos.
  rewrite <- RPow_abs. apply pow_incr. auto using Rabs_pos.
Qed.

(** There are [e] features, and the coordinate [e] is the target. [link i] is the [i]-th derivative of [link 0]. *)
Section Model.
  Variables (e : nat) (theta : point) (radius : R) (link : nat -> R -> R).
  Hypothesis Hlink : forall i a b, derivative_on a b (link i) (link (S i)).
  Hypothesis Htheta : forall k, (k < S e)%nat -> Rabs (theta k) <= radius.

  Let d := S e.
  Let z := margin d theta.
  Let slope : point := update theta e 0.

  Lemma radius_nonneg : 0 <= radius.
  Proof. eapply Rle_trans; [apply Rabs_pos | apply (Htheta O); lia]. Qed.

  Lemma margin_along x j t : (j < d)%nat -> z (update x j t) = z x - slope j * x j + slope j * t.
  Proof.
    intros Hj. assert (z (update x j t) - z x = slope j * (t - x j)); [| lra].
    unfold z, margin, regressor. rewrite <- sum_minus, (sum_single _ _ j Hj).
    - rewrite update_same. unfold slope, update, d in *. destruct (lt_dec _ _), (Nat.eqb_spec j e); lia || ring.
    - intros k _ Hk. rewrite update_other by easy. ring.
  Qed.

  (** The chain rule: each derivative along an axis brings out that axis's slope. *)
  Definition linked (s : index) (x : point) : R := monomial d s slope * link (order d s) (z x).

  Lemma family_linked : family d linked.
  Proof.
    unfold linked. split.
    - intros s j Hj x _. set (rest := z x - slope j * x j). eapply derivative_on_ext.
      + apply derivative_on_scale with (c := monomial d s slope).
        apply (derivative_on_affine (rest - Rabs (slope j)) (rest + Rabs (slope j)) _ _ rest (slope j) _ _
          (Hlink (order d s) _ _)).
        unfold origin. intros t Ht. split_Rabs; nra.
      + intros t _. now rewrite margin_along.
      + intros t _. cbv beta. rewrite margin_along, monomial_raise, order_raise, Nat.add_1_r by easy. fold rest. ring.
    - intros s x y H. do 2 f_equal. apply sum_ext. intros k Hk. unfold regressor. now rewrite H.
  Qed.

  (** The link's value less the target. *)
  Definition residual (s : index) (x : point) : R := -1 * times_coordinate e (constant_family d 1) s x + linked s x.

  Lemma family_residual : family d residual.
  Proof. apply family_combination, family_linked. apply family_times_coordinate, family_constant. unfold d. lia. Qed.

  (** [B] bounds the residual's derivatives of order [i] in the features. *)
  Definition residual_within (i : nat) (B : R) : Prop :=
    forall x, in_cube d origin 1 x ->
      match i with O => Rabs (link O (z x) - x e) | S _ => Rabs (link i (z x)) * radius ^ i end <= B.

  Lemma residual_in_features s x B : s e = O -> in_cube d origin 1 x -> residual_within (order d s) B ->
    Rabs (residual s x) <= B.
  Proof.
    intros Hs Hx HB. eapply Rle_trans; [| exact (HB x Hx)]. unfold residual, times_coordinate, linked.
    rewrite Hs. unfold constant_family at 1. change (INR 0) with 0. destruct (order d s) as [| i] eqn:Horder.
    - replace (monomial d s slope) with (monomial d none slope); [rewrite monomial_none; right; f_equal; ring |].
      apply product_ext. intros j Hj%(entry_le_order d s). unfold none. f_equal. lia.
    - replace (_ + _) with (link (S i) (z x) * monomial d s slope) by ring. rewrite Rabs_mult.
      apply Rmult_le_compat_l; [apply Rabs_pos |]. rewrite <- Horder. apply monomial_bound; [exact radius_nonneg |].
      intros j Hj. unfold slope, update. destruct (Nat.eqb j e); [rewrite Rabs_R0; exact radius_nonneg | auto].
  Qed.

  (** The residual is linear in the target, with a slope that does not vary. *)
  Lemma residual_in_target s x : s e <> O -> residual s x = if Nat.eqb (order d s) 1 then -1 else 0.
  Proof.
    intros Hs. assert (He : (e < d)%nat) by (unfold d; lia). pose proof (entry_le_order d s e He) as Hentry.
    unfold residual, times_coordinate, constant_family, linked, monomial.
    rewrite (product_zero d _ e He) by (unfold slope; rewrite update_same; apply pow_i; lia).
    rewrite (order_lower d s e He Hs) in *.
    destruct (order d (lower s e)); [replace (s e) with 1%nat by lia |]; simpl; ring.
  Qed.

  Section Entry.
    Variables (l : nat) (top below bound : R).
    Hypotheses (Htop : residual_within (S l) top) (Hbelow : residual_within l below).
    Hypothesis in_features : top + INR (S l) * below <= bound.
    Hypothesis in_target : (if le_dec (S l) 2 then 1 else 0) <= bound.

    Lemma below_nonneg : 0 <= below.
    Proof.
      eapply Rle_trans; [| apply (Hbelow (fun _ => 0)), diagonal_in_cube; lra].
      destruct l; auto using Rabs_pos, Rmult_le_pos, pow_le, radius_nonneg.
    Qed.

    Lemma bound_nonneg : 0 <= bound.
    Proof. destruct (le_dec _ _); lra. Qed.

    Lemma intercept_bound s x : order d s = S l -> in_cube d origin 1 x -> Rabs (residual s x) <= bound.
    Proof.
      intros Hs Hx. destruct (Nat.eq_dec (s e) 0) as [He | He].
      - pose proof (Rmult_le_pos _ _ (pos_INR (S l)) below_nonneg).
        apply Rle_trans with top; [apply residual_in_features; now rewrite ?Hs | lra].
      - rewrite residual_in_target, Hs by easy.
        destruct (Nat.eqb_spec (S l) 1), (le_dec (S l) 2); lia || (split_Rabs; lra).
    Qed.

    Lemma feature_bound k s x : (k < e)%nat -> order d s = S l -> in_cube d origin 1 x ->
      Rabs (times_coordinate k residual s x) <= bound.
    Proof.
      intros Hk Hs Hx. assert (Hkd : (k < d)%nat) by (unfold d; lia). unfold times_coordinate.
      assert (Hfirst : Rabs (residual s x * x k) <= Rabs (residual s x)).
      { specialize (Hx k Hkd). unfold origin in Hx. rewrite Rabs_mult, (Rabs_pos_eq (x k)) by lra.
        pose proof (Rabs_pos (residual s x)). nra. }
      eapply Rle_trans; [apply Rabs_triang |]. rewrite (Rabs_mult (INR _)), (Rabs_pos_eq (INR _)) by apply pos_INR.
      destruct (Nat.eq_dec (s k) 0) as [-> | Hsk]; [pose proof (intercept_bound s x Hs Hx); simpl; lra |].
      assert (Hlower : order d (lower s k) = l) by (pose proof (order_lower d s k Hkd Hsk); lia).
      assert (Hsame : lower s k e = s e) by (apply update_other; lia).
      assert (Hcount : (s k + s e <= S l)%nat)
        by (rewrite <- Hs; unfold d; rewrite order_last; pose proof (entry_le_order e s k Hk); lia).
      destruct (Nat.eq_dec (s e) 0) as [He | He].
      - assert (Rabs (residual s x) <= top) by (apply residual_in_features; now rewrite ?Hs).
        assert (INR (s k) * Rabs (residual (lower s k) x) <= INR (S l) * below); [| lra].
        apply Rmult_le_compat; [apply pos_INR | apply Rabs_pos | apply le_INR; lia |].
        apply residual_in_features; now rewrite ?Hlower, ?Hsame.
      - rewrite !residual_in_target, Hs, Hlower by lia. pose proof bound_nonneg.
        destruct (Nat.eqb_spec (S l) 1); [lia |]. rewrite Rmult_0_l.
        destruct (Nat.eqb_spec l 1), (le_dec (S l) 2); try lia; [replace (s k) with 1%nat by lia; simpl |];
          rewrite Rabs_R0; split_Rabs; lra.
    Qed.

    Lemma entry_holder a b k : 0 <= a ->
      exists g, holder d origin 1 (S l) (a * bound) g /\
        forall x, g none x = a * ((link O (z x) - x e) * regressor d k x) + b.
    Proof.
      intros Ha. set (h := if lt_dec (S k) d then times_coordinate k residual else residual).
      exists (fun s x => a * h s x + constant_family d b s x). split.
      - apply family_holder; [lia | apply Rmult_le_pos, bound_nonneg; easy | |].
        + apply family_combination, family_constant. unfold h.
          destruct (lt_dec _ _); [apply family_times_coordinate; [lia |] |]; apply family_residual.
        + intros s x Hs Hx. unfold constant_family. rewrite Hs, Rplus_0_r, Rabs_mult, Rabs_pos_eq by easy.
          apply Rmult_le_compat_l; [easy |]. unfold h.
          destruct (lt_dec _ _); [apply feature_bound; (easy || (unfold d in *; lia)) | now apply intercept_bound].
      - intros x. unfold h, regressor.
        destruct (lt_dec _ _); unfold residual, times_coordinate, linked, constant_family.
        all: rewrite order_none, monomial_none; change (INR (none _)) with 0; ring.
    Qed.
  End Entry.
End Model.
